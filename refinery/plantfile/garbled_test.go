package plantfile

import "testing"

func TestAnotherCodePageLooksGarbled(t *testing.T) {
	for text, want := range map[string]bool{
		"Áóíî": true, "“»Œ°•\\ƒJƒA": true, "Estação São João – “ação”": false, "1\u00a0500\u00a0m³": false,
	} {
		if got := looksGarbled(text); got != want {
			t.Errorf("%q: garbled is %v, want %v", text, got, want)
		}
	}
}
