package main

import "testing"

func TestCount(t *testing.T) {
	for text, want := range map[string]count{"1": 1, "5000000": 5e6, "5_000_000": 5e6, "5e6": 5e6, "2.5e9": 25e8} {
		var got count
		if err := got.UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q = %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "0", "-1", "1.5", "many", "NaN", "Inf", "1e30"} {
		if err := new(count).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
