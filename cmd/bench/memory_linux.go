package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

// Linux starts a child's peak memory at that of its parent. So before each run this process
// shrinks and resets its own peak, and a child's figure counts only if it is above that.

func shrink() {
	debug.FreeOSMemory()
	const resetPeak = "5"
	_ = os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0) // on failure, fewer figures count
}

// peakMemory returns the most bytes that the child held at once, or 0 if that is not known.
func peakMemory(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	status, err := os.ReadFile("/proc/self/status")
	if !ok || err != nil || !(float64(usage.Maxrss) > lastNumber(`^VmHWM:\s+(\d+) kB`, string(status))) {
		return 0
	}
	return int64(usage.Maxrss) << 10 //nolint:unconvert // Maxrss has 32 bits on some processors
}
