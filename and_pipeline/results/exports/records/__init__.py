"""The input files again, with one spelling per person.

Only the names are replaced, in place. A file that is parsed and written again would lose its quoting, its encoding and
the fields that we do not read.
"""
