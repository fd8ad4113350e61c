"""The orbit diagram of the seasonal SEIR model, against the same equations written by hand."""
import statistics

from measure import BY_HAND, SYSTEMS, Command, Failure, in_turn

REPEATS = 5
# bifurca itself takes states this close, relative to their sizes, for the same.
SAME_STATE = 1e-5
# After a chaotic transient, rounding decides which attractor is reached, and how soon.
LEAST_SHARE = 0.95
# Over a hundred years the norm of the disturbance still shows in the exponent's third decimal.
SAME_EXPONENT = 0.01


def agrees(sample, values):
    """Whether bifurca's last state is on the other's last cycle, at any phase."""
    cycle = list(zip(values[0::3], values[1::3], values[2::3]))[-sample["period"] :]
    last = sample["states"][-1]
    return any(all(abs(a - b) <= SAME_STATE * abs(b) for a, b in zip(last, state)) for state in cycle)


def check(samples, output):
    """How many periodic samples agree, and how many there are."""
    rows = [list(map(float, line.split())) for line in output.splitlines()]
    if len(rows) != len(samples) or any(
        abs(sample["parameter"] - row[0]) > 1e-12 or 3 * len(sample["states"]) != len(row) - 2
        for sample, row in zip(samples, rows)
    ):
        raise Failure("bifurca and the hand-written program sample different values or years")
    periodic = [(sample, row) for sample, row in zip(samples, rows) if sample["period"]]
    same = sum(agrees(sample, row[2:]) for sample, row in periodic)
    # The model is periodic over most of the range.
    if same < LEAST_SHARE * len(periodic) or len(periodic) < len(samples) / 2:
        raise Failure(f"bifurca finds {len(periodic)} periodic orbits, and {same} agree with those by hand")
    gap = statistics.median(abs(sample["lyapunov"] - row[1]) for sample, row in periodic)
    if gap > SAME_EXPONENT:
        raise Failure(f"the Lyapunov exponents differ from those by hand by a median of {gap:.2g}")
    return same, len(periodic)


def measure(bench, report):
    program, saved = bench.folder / "by-hand", bench.folder / "by-hand.txt"
    source = BY_HAND / "seasonal_seir.rs"
    Command(["rustc", "-O", "--edition", "2024", source, "-o", program], BY_HAND).run()
    jobs = [[bench.bifurca("orbits", SYSTEMS / "seasonal-seir.ron", cores=cores)] for cores in (1, 2)]
    one, two, by_hand = in_turn(REPEATS, *jobs, [Command([program, saved], bench.folder)])
    same, periodic = check(bench.result("orbits")["samples"], saved.read_text())
    work = "`orbits`: seasonal SEIR, 1,000 values of 300 years"
    report.row(f"{work}, one core", one, "Scalar Rust by hand", by_hand)
    report.row(f"{work}, two cores", two, "bifurca on one core", one)
    report.note(f"Of {periodic} periodic orbits, {same} agree with those by hand to {SAME_STATE:g}.")
