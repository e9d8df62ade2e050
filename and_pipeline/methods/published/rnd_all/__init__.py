"""RND-all, from the WhoIsWho paper."""
