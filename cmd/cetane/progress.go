package main

import (
	"fmt"
	"io"
	"sync"
	"time"
)

const (
	terminalRefresh = 200 * time.Millisecond
	logRefresh      = 2 * time.Second
	eraseLine       = "\r\x1b[K"
)

// A progressLine shows the elapsed time and the latest state of a search on standard error:
// as one line that rewrites itself in a terminal, and as a plain line for each change in a log.
type progressLine struct {
	w     io.Writer
	live  bool
	width int
	start time.Time

	mu      sync.Mutex
	timer   *time.Timer
	text    string
	shown   string
	stopped bool
}

// startProgress begins a progress line, which the caller must stop before printing anything else.
func (c *console) startProgress() *progressLine {
	p := &progressLine{w: c.err, start: time.Now()}
	p.width, p.live = c.terminal(c.err)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(p.interval(), p.refresh)
	return p
}

// set replaces the text. It is cheap, and safe to call from any goroutine.
func (p *progressLine) set(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.text = text
}

func (p *progressLine) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer.Stop()
	if p.live && p.shown != "" && !p.stopped {
		fmt.Fprint(p.w, eraseLine)
	}
	p.stopped = true
}

func (p *progressLine) interval() time.Duration {
	if p.live {
		return terminalRefresh
	}
	return logRefresh
}

func (p *progressLine) refresh() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return
	}
	line := fmt.Sprintf("%5.1f s  %s", time.Since(p.start).Seconds(), p.text)
	switch {
	case p.text == "":
	case p.live:
		// A line that wraps cannot be erased.
		fmt.Fprintf(p.w, "%s%.*s", eraseLine, p.width-1, line)
	case p.text != p.shown:
		fmt.Fprintln(p.w, line)
	}
	p.shown = p.text
	p.timer.Reset(p.interval())
}
