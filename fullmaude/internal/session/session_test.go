package session

import "testing"

func TestNoMeterWithoutTerminal(t *testing.T) {
	if New(Options{}).Meter(nil) != nil {
		t.Error("a pipe has a meter")
	}
}
