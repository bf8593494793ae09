"""bora-benchmark's commands 'scaling' and 'growth'. Nothing here depends on a measured time."""

import os

import pytest

from bora_tools.benchmark import growth, scaling
from bora_tools.benchmark.growth import Cost
from bora_tools.benchmark.replay import Network, seconds_per_step
from bora_tools.benchmark.traffic import Event, Tracer, Traffic, median_trace, parse_trace, traffic_of
from bora_tools.errors import InputError, ToolError

STEP = Event("step", 0)


def exchange(peer, work, size=100):
    return [Event("receive", work, peer, 0, size), Event("send", 0, peer, 0, size), Event("wait", 0)]


def test_the_first_and_last_steps_drop_out_of_the_traffic():
    ends = "step 0 0 0 0\nsend 9 3 0 999\n"
    step = "step 1 0 0 0\nsend 2 1 0 40\nsend 0 2 0 4000\ncollective 3 0 0 0\n"
    trace = parse_trace(ends + 2 * step + ends.replace("step 0", "step 1"))
    assert traffic_of(trace) == Traffic(work=6, neighbours=2, messages=2, bytes=4040, reductions=1)
    assert traffic_of(trace, range(1000)).bytes == 40
    with pytest.raises(InputError, match="2 steps"):
        parse_trace(2 * ends)


def test_ranks_that_work_by_turns_wait_for_each_other():
    first = [*exchange(1, work=5), *exchange(1, work=1), Event("collective", 0), STEP]
    second = [*exchange(0, work=1), *exchange(0, work=5), Event("collective", 0), STEP]
    parts = scaling.modelled_step([first, second], share=4, latency=2, bandwidth=10)
    assert scaling.efficiencies(parts) == (4 / 62, 4 / 56)
    assert parts == {
        "Computing": 4,
        "Extra work": 2,
        "Waiting": 4,
        "Messages": 2 * 2,
        "Bytes": 2 * 10,
        "Reductions": 14 * 2,
    }


def test_work_hides_a_message_that_is_under_way():
    sender = [Event("send", 0, 1, 0, 100), STEP]
    receiver = [Event("receive", 0, 0, 0, 100), Event("wait", 7), STEP]
    assert seconds_per_step([sender, receiver], Network(latency=3)) == 7
    assert seconds_per_step([sender, receiver], Network(latency=9)) == 9
    with pytest.raises(ToolError, match="do not fit"):
        seconds_per_step([[STEP], receiver], Network())


def test_a_disturbed_repeat_drops_out_of_the_times():
    assert median_trace([exchange(1, work) for work in (2, 90, 3)]) == exchange(1, 3)
    with pytest.raises(ToolError, match="different messages"):
        median_trace([exchange(1, 2), exchange(0, 2)])


def test_a_small_planet_has_the_cells_of_a_fine_mesh():
    settings = scaling.cube_settings(cells=384, steps=4, spacing=10e3)
    assert settings["Mesh/Cells"] == "8"
    assert float(settings["Planet/Radius"]) == pytest.approx(6371e3 * 8 / 200, rel=1e-3)
    assert float(settings["Time/Step"]) == pytest.approx(14400 / 200, rel=1e-3)


def test_two_ranks_exchange_as_much_as_each_other(tmp_path, monkeypatch):
    # AddressSanitizer otherwise refuses a preloaded library.
    monkeypatch.setenv("ASAN_OPTIONS", os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0")
    summary, traces = Tracer(tmp_path).run(scaling.cube_settings(cells=24, steps=2), 2, "two")
    first, second = map(traffic_of, traces)
    assert first.neighbours == second.neighbours == 1
    assert first.messages == second.messages > 0
    assert first.bytes == pytest.approx(second.bytes, rel=0.2)
    assert first.reductions == second.reductions > 2 * summary["mean_iterations"]
    assert seconds_per_step(traces, Network(latency=1)) >= first.messages


def test_the_libraries_memory_hides_no_growth():
    least, small, large = Cost(6, 1, 206, 4), Cost(106, 53, 306, 4), Cost(1006, 1006, 1706, 4)
    assert growth.ratios(least, small, large, Cost(1006, 503, 1000, 4)) == (2, 1.5, 2)
