"""The files of a WhoIsWho folder that set a task or give its ground truth."""
