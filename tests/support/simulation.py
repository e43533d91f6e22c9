"""The marshalling rules once more, event by event for the whole yard, sharing no code."""

import itertools
from datetime import datetime, timedelta

CLOSURE, PULL_BACK, DEPARTURE, ROLL_IN, SETTLED = range(5)


class Simulation:
    def __init__(self, scenario):
        self.tracks = {row["Track"]: row for row in scenario.rows("Tracks")}
        self.trains = {row["Train"]: row for row in scenario.rows("Outbound")}
        roll_in = {row["Train"]: row["Roll-in"] for row in scenario.rows("Inbound")}
        self.groups = [row | {"Time": roll_in[row["Inbound"]]} for row in scenario.rows("Cars")]
        self.closures = scenario.rows("Closures")
        self.locks = scenario.rows("Locks")
        self.given = {row["Train"]: row["Track"] for row in scenario.rows("Plan")}
        self.set_up = timedelta(minutes=scenario.setting("Set-up time (min)"))
        events = {(time, ROLL_IN) for time in roll_in.values()}
        events |= {(row["Time"], PULL_BACK) for row in scenario.rows("Pull-backs")}
        events |= {(row["From"], CLOSURE) for row in self.closures}
        self.events = sorted(events | {(time, SETTLED) for time, _ in events})

    def best(self):
        """Try every plan; return the fewest unplaced trains, and with them the least cost."""
        tracks = [name for name, track in self.tracks.items() if track["Use"] == "formation"]
        ranks = []
        for choice in itertools.product([*tracks, None], repeat=len(self.trains)):
            cost = self.cost(dict(zip(self.trains, choice, strict=True)))
            if cost is not None:
                ranks.append((choice.count(None), cost))
        return min(ranks)

    def cost(self, plan):
        """Return the car pull-backs, or None if the plan breaks a rule or a lock."""
        plan = {train: track for train, track in plan.items() if track}
        before, opens, last = {}, {}, {}
        for name in sorted(plan, key=lambda name: self.trains[name]["Departure"]):
            track, departure = plan[name], self.trains[name]["Departure"]
            before[name], last[track] = last.get(track), name
            times = [
                (c["To"], CLOSURE)
                for c in self.closures
                if c["Track"] == track and c["From"] < departure
            ]
            times += [(self.trains[before[name]]["Departure"], DEPARTURE)] if before[name] else []
            opens[name] = max(times, default=(datetime.min, 0))
            length = sum(group["Length"] for group in self.groups if group["Outbound"] == name)
            if length > self.tracks[track]["Length"] or opens[name] >= (departure, DEPARTURE):
                return None
        return (
            self._run(opens) if all(self._kept(lock, plan, before) for lock in self.locks) else None
        )

    def _kept(self, lock, plan, before):
        kind, subject, value = lock["Lock"], lock["Subject"], lock["Value"]
        if kind == "freeze":
            kept = value or [train for train, track in self.given.items() if track == subject]
            return all((track == subject) == (train in kept) for train, track in plan.items())
        if subject not in plan:
            return True
        actual = plan[subject] if kind.endswith("track") else before[subject]
        return (actual == value) != kind.startswith("not")

    def _run(self, opens):
        off_track = [group for group in self.groups if group["Outbound"] in opens]
        coming, queue, cost = list(off_track), [], 0

        def goes_on(group, event):
            train = self.trains[group["Outbound"]]
            order = train["Standing order"] or ()
            waiting = {other["Block"] for other in off_track if other["Outbound"] == train["Train"]}
            active = next((block for block in order if block in waiting), group["Block"])
            in_time = event[0] <= train["Departure"] - self.set_up and event < (
                train["Departure"],
                DEPARTURE,
            )
            return event > opens[train["Train"]] and group["Block"] == active and in_time

        def hump(batch, event):
            for group in [group for group in batch if goes_on(group, event)]:
                off_track.remove(group)
            return [group for group in batch if group in off_track]

        for event in self.events:
            time, kind = event
            if kind == ROLL_IN:
                queue.append(hump([group for group in coming if group["Time"] == time], event))
            elif kind == PULL_BACK:
                cost += sum(group["Cars"] for batch in queue for group in batch)
                queue = [hump(batch, event) for batch in queue]
            elif kind == SETTLED and sum(g["Length"] for b in queue for g in b) > self._room(time):
                return None
        return None if off_track else cost

    def _room(self, time):
        closed = {c["Track"] for c in self.closures if c["From"] <= time < c["To"]}
        return sum(
            t["Length"] for n, t in self.tracks.items() if t["Use"] == "mixing" and n not in closed
        )
