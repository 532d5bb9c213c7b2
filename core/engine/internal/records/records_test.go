package records

import (
	"bytes"
	"fmt"
	"slices"
	"sync"
	"testing"
)

// text returns a different one for each n, of which a few are longer than a page.
func text(n int) []byte {
	if n%5000 == 1 {
		return fmt.Append(make([]byte, 4*pageWords), n)
	}
	return fmt.Append(bytes.Repeat([]byte{'x'}, n%200), n)
}

func TestWritersAgreeOnEachRecord(t *testing.T) {
	const texts = 3 * maxSingleShard
	for _, writers := range []int{1, 4} {
		s, ids := NewSet(), make([][]ID, writers)
		if writers > 1 {
			s.Share()
		}
		var running sync.WaitGroup
		for i := range ids {
			running.Go(func() {
				w := s.NewWriter()
				for n := range 2 * texts {
					ids[i] = append(ids[i], w.Add(text(n%texts), uint32(n)))
				}
			})
		}
		running.Wait()
		for _, got := range ids {
			if !slices.Equal(got[:texts], ids[0][texts:]) || !slices.Equal(got, ids[0]) {
				t.Fatalf("%d writers: a text has two records", writers)
			}
		}
		for n, id := range ids[0][:texts] {
			if !bytes.Equal(s.Text(id), text(n)) || *s.Note(id) != uint32(n) || s.Mark(id).Load() != 0 {
				t.Fatalf("%d writers: record %d has changed", writers, n)
			}
		}
	}
}

func TestFullSetStillFindsItsRecords(t *testing.T) {
	s := NewSet()
	s.Limit = 10_000
	w := s.NewWriter()
	first, n := w.Add(text(2), 0), 3
	for w.Add(text(n), 0) != 0 {
		n++
	}
	if s.Bytes() > s.Limit || n < 50 || w.Add(text(2), 0) != first {
		t.Errorf("%d records take %d bytes, and the first is %d and then %d", n, s.Bytes(), first, w.Add(text(2), 0))
	}
}
