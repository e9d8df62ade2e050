"""From an update's papers to stored mentions in their blocks, which have no profile yet."""
