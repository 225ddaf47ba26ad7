package main

import "testing"

func TestAListedValueIsKnownToItsLastDecimal(t *testing.T) {
	for value, want := range map[string]float64{"82.1999": 1e-4, "-0.00123456": 1e-8, "-1.5": 0, "6.285": 0, "1201500": 0} {
		if got := lastPlace(value); got != want {
			t.Errorf("%s is known to %g, want %g", value, got, want)
		}
	}
	in := instance{status: optimal, objective: 82.1999, rounding: lastPlace("82.1999"), integer: true}
	for bound, want := range map[float64]verdict{82.19999924: solved, 82.2001: wrong} {
		if got, _ := in.judgeNumbers(answer{status: optimal, objective: bound, bound: bound}); got != want {
			t.Errorf("%v is judged %v, want %v", bound, got, want)
		}
	}
}
