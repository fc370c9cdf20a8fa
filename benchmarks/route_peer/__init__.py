"""Route tables as finite circuits, for ABC: a peer to be timed against, and a second opinion on each verdict."""

from benchmarks.route_peer.speed import section

__all__ = ["section"]
