"""Seeded random records that use every field and rule, and random schedules for them."""

from random import Random

FAMILIES = ["red", "blue"]


def random_data(random: Random, task_count: int) -> dict:
    def sometimes(chance, **keys):
        return {key: value for key, value in keys.items() if random.random() < chance}

    def some(ids):
        return random.sample(ids, random.randint(1, min(2, len(ids))))

    def windows():
        return [[start, start + random.randint(1, 2)] for start in some(range(5))]

    def task(name):
        durations = {machine: random.choice([0, 1, 1, 2, 2]) for machine in some(machines)}
        duration = {"duration": random.choice([0, 1, 1, 2, 2])}
        work = random.choice(
            [{"machines": durations}] * 2 + [{"machines": list(durations)} | duration] * 2 + [duration]
        )
        others = [other for other in tasks if other < name or (other > name and random.random() < 0.1)]
        after = [random.choice([other, lag(other)]) for other in others if random.random() < 0.3]
        return (
            {"id": name, "tags": ["first"] * (name == tasks[0]) + ["hot"] * (name in hot), "after": after}
            | work
            | sometimes(0.8, job=random.choice(jobs), family=random.choice(FAMILIES))
            | sometimes(0.4, uses={"crew": random.choice([0, 1, 1, 2, 2, 2, 3])})
        )

    def lag(other):
        least = random.randint(-2, 2)
        return {"task": other, "min": least} | sometimes(0.4, max=least + random.randint(0, 2))

    def setup():
        ends = [*FAMILIES, *FAMILIES, FAMILIES, "all", tasks[0]]
        between = {"from": random.choice(ends), "to": random.choice(ends), "time": random.randint(0, 2)}
        return between | sometimes(0.3, machines=some(words["machines"]))

    def rule(number):
        kind = random.choice(list(scopes))
        made = {"rule": kind} | sometimes(0.5, name=f"rule {number}")
        made |= sometimes(0.3, **{key: some(words[key]) for key in scopes[kind]})
        made |= sometimes(0.2, **{"except": {(key := random.choice(scopes[kind])): some(words[key])[:1]}})
        if random.random() < 0.8:
            made |= {"weight": random.randint(0, 3)} | sometimes(0.3, priority=random.randint(1, 2))
        if kind == "makespan":
            made |= sometimes(0.5 if "weight" in made else 1, max=random.randint(2, 9))
        return made | ({"machines": some(words["machines"])} if kind in ("avoid", "only") else {})

    tasks, jobs, machines = [f"t{number}" for number in range(task_count)], ["j0", "j1"], ["m0", "m1"]
    hot = some(tasks)
    words = {"tasks": [*tasks, "first", "hot"], "jobs": [*jobs, "rush"], "machines": [*machines, "old"]}
    scopes = {"makespan": ["tasks", "jobs", "machines"], "late": ["jobs"], "early": ["jobs"], "setup": ["machines"]}
    scopes |= {"avoid": ["tasks", "jobs"], "only": ["tasks", "jobs"]}
    return {
        "tasks": list(map(task, tasks)),
        "jobs": [
            {"id": name, "tags": ["rush"] * (name == "j1")}
            | sometimes(0.8, due=random.randint(0, 7))
            | sometimes(0.3, release=random.randint(0, 3), importance=random.choice([0, 0.5, 2, 3]))
            for name in jobs
        ],
        "machines": [
            {"id": m, "tags": ["old"] * (m == "m0")} | sometimes(0.3, unavailable=windows()) for m in machines
        ],
        "resources": [{"id": "crew", "capacity": random.randint(2, 3)} | sometimes(0.3, unavailable=windows())],
        "setups": [setup() for _ in range(random.randint(0, 4))],
        "rules": [rule(number) for number in range(random.randint(0, 4))],
    }


def random_solution(random: Random, data: dict, latest_start: int) -> dict:
    return {
        "start": {task["id"]: random.randint(0, latest_start) for task in data["tasks"]},
        "machine": {task["id"]: random.choice(list(task.get("machines", [None]))) for task in data["tasks"]},
    }
