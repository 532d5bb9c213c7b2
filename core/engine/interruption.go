package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

// Locate runs work under ctx. If the end of ctx stops it, the error is the cause of that, with the
// operators that were being reduced.
func Locate(ctx context.Context, work func(context.Context) error) error {
	watched, whereabouts := vm.Watch(ctx)
	err := work(watched)
	names := whereabouts.Operators()
	if err == nil || len(names) == 0 {
		return err
	}
	if errors.Is(err, ctx.Err()) {
		err = context.Cause(ctx)
	}
	return fmt.Errorf("%w; it was reducing %s", err, strings.Join(names, ", within "))
}
