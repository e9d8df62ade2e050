"""SND-all, from the WhoIsWho paper."""
