"""The published greedy method: arrival order, and each pull-out as early as it can be."""

from yardplanner.yards.hump.published.bowl import Bowl


def build_greedily(bowl: Bowl, first: int = 0) -> None:
    yard = bowl.yard
    for index, departure in list(enumerate(yard.departures))[first:]:
        if bowl.is_done:
            return
        for block in departure.blocks[bowl.train_rank[index] :]:
            tried: set[int] = set()
            while True:
                bowl.hump_until(bowl.train_free[index])
                lengths = {
                    track: yard.cars.length[bowl.pullable(track, bowl.train_free[index])].sum()
                    for track in range(len(yard.tracks))
                    if bowl.block[track] == block and track not in tried
                }
                track = max(lengths, key=lengths.__getitem__, default=None)
                if track is None or not lengths[track]:
                    break
                tried.add(track)
                time = bowl.engines.earliest(max(bowl.train_free[index], bowl.track_free[track]))
                if time + yard.pull_time <= departure.time:
                    bowl.pull(track, index, time)
    bowl.hump_until(2**59)
