"""Readers and writers of codes. Each folder is a topic, and the modules here make a code of what a reader gives.

A reader turns its format into *parts*: rows, with whatever the input calls them. It tells the `Account` which lines and
keys it took, and decides nothing about the others. `interpret` chooses the parts that are the code. `Account.settle`
then goes through all that is left. So a reader that overlooks something causes a note or a refusal, and not another
code.
"""
