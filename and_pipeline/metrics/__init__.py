"""The WhoIsWho leaderboard's measures for SND, RND and IND, computed from frames."""
