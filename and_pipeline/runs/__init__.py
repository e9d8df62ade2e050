"""One run, as every stage sees it: its params, its folder, and what it reads from outside."""
