package dialect

import (
	"reflect"
	"testing"
)

func TestFullMaudeHasEveryHabit(t *testing.T) {
	full := reflect.ValueOf(Of(true))
	for i := range full.NumField() {
		if !full.Field(i).Bool() {
			t.Errorf("no dialect sets %s", full.Type().Field(i).Name)
		}
	}
}
