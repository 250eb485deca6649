"""From the text of a file to an equation and a method, with positions kept."""
