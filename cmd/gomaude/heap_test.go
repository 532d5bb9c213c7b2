package main

import "testing"

func TestPacerGivesALargeHeapTheRoomThatItNeeds(t *testing.T) {
	const mb = 1 << 20
	var p pacer
	for i, step := range []struct {
		live uint64
		load float64
		want int
	}{
		{8 * mb, 0, 300}, {24 * mb, 0.9, 100}, {200 * mb, 0.9, growingPercent},
		{201 * mb, 0.1, leastPercent}, {201 * mb, 0.3, leastPercent},
		{201 * mb, 0.9, 37}, {201 * mb, 0.9, 55}, {201 * mb, 0.9, 82}, {201 * mb, 0.9, mostPercent},
	} {
		if got := p.next(step.live, step.load); got != step.want {
			t.Errorf("step %d: got %d%%, want %d%%", i, got, step.want)
		}
	}
}
