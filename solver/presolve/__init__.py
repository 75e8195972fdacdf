"""Make a program smaller, and carry a basic solution of the small one back to the whole.

`reduce` runs the rules of `rules/` on a `Workspace`. Each rule edits the program and leaves a
record there. Undoing the records, last first, turns a basic solution of the program
after each edit into one of the program before it, optimal if the first was.

The rules follow Andersen and Andersen, "Presolving in linear programming" (1995).
"""
