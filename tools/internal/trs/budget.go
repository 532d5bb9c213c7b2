package trs

import (
	"context"
	"math"
)

// A Budget bounds a search by its work, so that the answer does not depend on the machine. It also
// ends with its context.
type Budget struct {
	ctx    context.Context
	left   int
	parent *Budget // which pays too, or nil
}

// NewBudget returns a budget of so much work, where visiting a node of a term counts as one.
func NewBudget(ctx context.Context, work int) *Budget { return &Budget{ctx: ctx, left: work} }

// Unlimited returns a budget that ends only with the context of b.
func (b *Budget) Unlimited() *Budget { return NewBudget(b.ctx, math.MaxInt) }

// Share returns a budget of at most so much of the work of b.
func (b *Budget) Share(work int) *Budget { return &Budget{b.ctx, min(work, b.left), b} }

// Spend takes work from b, and reports whether the search may go on. Once it has said no, it
// always does.
func (b *Budget) Spend(work int) bool {
	for payer := b; payer != nil; payer = payer.parent {
		payer.left -= work
	}
	return b.left >= 0 && b.ctx.Err() == nil
}
