package main

import (
	"runtime"
	"runtime/debug"
)

const (
	// firstGCPercent puts the first collection at 24 MiB, which most small models never reach.
	firstGCPercent   = 600
	defaultGCPercent = 100
)

// delayFirstCollection spares a short solve the collections that its growing heap would set off,
// which free little and cost it about a seventh of its time. The first one restores the default,
// so a large model's peak memory is as it was.
func delayFirstCollection(c *console) {
	if c.getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(firstGCPercent)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, defaultGCPercent)
}
