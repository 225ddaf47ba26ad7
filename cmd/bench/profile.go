package main

import (
	"fmt"
	"io"
	"math"
	"slices"
)

// The plot area of the profile, in pixels.
const (
	plotLeft, plotRight = 60.0, 540.0
	plotTop, plotBottom = 20.0, 320.0
)

// shortestTime keeps a ratio finite when a clock reads zero, in seconds.
const shortestTime = 1e-4

// ratios returns each solver's times over the best on the same model, ascending, as powers of 2.
// Models that it did not solve are left out.
func (c *comparison) ratios() [][]float64 {
	best := fastest(c.series)
	all := make([][]float64, len(c.series))
	for k, s := range c.series {
		for at, t := range s.seconds {
			if !math.IsInf(t, 1) {
				all[k] = append(all[k], math.Log2(max(t, shortestTime)/max(best[at], shortestTime)))
			}
		}
		slices.Sort(all[k])
	}
	return all
}

// writeProfile draws Dolan and Moré's performance profile: for each factor, the share of models
// that a solver finishes within that factor of the fastest.
func (c *comparison) writeProfile(w io.Writer) error {
	all, widest := c.ratios(), 1.0
	for _, ratios := range all {
		if len(ratios) > 0 {
			widest = max(widest, math.Ceil(ratios[len(ratios)-1]))
		}
	}
	x := func(power float64) float64 { return plotLeft + (plotRight-plotLeft)*power/widest }
	y := func(share float64) float64 { return plotBottom - (plotBottom-plotTop)*share }

	fmt.Fprint(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 370" font-family="sans-serif" font-size="13">
<title>Performance profile</title>
<rect width="660" height="370" fill="white"/>
<text x="300" y="360" text-anchor="middle">time, as a multiple of the fastest solver's</text>
<text transform="translate(16 170) rotate(-90)" text-anchor="middle">models solved</text>
`)
	for power := 0.0; power <= widest; power += math.Ceil(widest / 10) {
		fmt.Fprintf(w, `<path d="M%.1f %vV%v" stroke="#ddd"/><text x="%.1[1]f" y="338" text-anchor="middle">%.0[4]f</text>`+"\n",
			x(power), plotTop, plotBottom, math.Exp2(power))
	}
	for share := 0.0; share <= 1; share += 0.25 {
		fmt.Fprintf(w, `<path d="M%v %vH%v" stroke="#ddd"/><text x="54" y="%[2]v" dy="4" text-anchor="end">%.0[4]f%%</text>`+"\n",
			plotLeft, y(share), plotRight, 100*share)
	}
	// Colours that colour-blind readers can tell apart, and dashes for print.
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555"}
	dashes := [...]string{"none", "8 3", "2 2", "8 3 2 3", "4 4"}
	for k, s := range c.series {
		style := fmt.Sprintf(`fill="none" stroke-width="2" stroke="%s" stroke-dasharray="%s"`, colours[k], dashes[k])
		fmt.Fprintf(w, `<path %s d="M%v %v`, style, plotLeft, plotBottom)
		for n, power := range all[k] {
			fmt.Fprintf(w, "H%.1fV%.1f", x(power), y(float64(n+1)/float64(len(s.seconds))))
		}
		fmt.Fprintf(w, `H%v"/>`+"\n", plotRight)
		fmt.Fprintf(w, `<path %s d="M555 %dh30"/><text x="592" y="%[2]d" dy="4">%s</text>`+"\n", style, 30+22*k, s.name)
	}
	fmt.Fprintln(w, "</svg>")
	return nil
}
