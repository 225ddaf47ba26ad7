package main

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cetane-solver/cetane/refinery"
)

func TestALogGetsAPlainLineForEachChange(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		line := newConsole(nil, &log, func(string) string { return "" }).startProgress()
		for _, p := range []refinery.Progress{{Cost: math.Inf(1)}, {Cost: 8, Bound: math.Inf(-1)}, {Cost: 8, Bound: 6}} {
			line.set(progressText(p))
			time.Sleep(2*logRefresh + time.Millisecond)
		}
		line.stop()
		const want = "  2.0 s  no schedule yet\n  6.0 s  best cost 8\n 10.0 s  best cost 8  bound 6  gap 25.00%\n"
		if log.String() != want {
			t.Errorf("the log is:\n%s", &log)
		}
	})
}
