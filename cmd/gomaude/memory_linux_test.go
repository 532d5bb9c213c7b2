package main

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

func TestGroupMemory(t *testing.T) {
	const (
		unified = "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"
		legacy  = "35 30 0:31 /box /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n36 30 0:32 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
	)
	for name, c := range map[string]struct {
		groups, mounts string
		limits         map[string]string
		want           int64
	}{
		"a limit on the group above": {"0::/jobs/7/step\n", unified,
			map[string]string{"jobs/7/step/memory.max": "max\n", "jobs/7/memory.max": "500\n", "jobs/memory.max": "900\n", "jobs/8/memory.max": "1\n"}, 500},
		"a container": {"0::/\n", unified, map[string]string{"memory.max": "700\n"}, 700},
		"version 1, mounted from a group": {"5:cpu:/other\n4:memory:/box/inner\n", legacy,
			map[string]string{"memory/inner/memory.limit_in_bytes": "300\n", "memory/memory.limit_in_bytes": "800\n"}, 300},
		"no limit": {"0::/user\n", unified, map[string]string{"user/memory.max": "max\n"}, math.MaxInt64},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}, "proc/self/mountinfo": {Data: []byte(c.mounts)}}
		for file, text := range c.limits {
			root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := groupMemory(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

// TestMemoryOfAllMachinesIsBounded has a tower of reflection in which no level alone passes the limit.
func TestMemoryOfAllMachinesIsBounded(t *testing.T) {
	stdout, stderr, _ := gomaude(`fmod TOWER is
  protecting META-LEVEL .
  sort Chain .
  op end : -> Chain .
  op link : Chain -> Chain .
  op chain : Nat Chain -> Chain .
  op climb : Nat -> Term .
  op keep : Chain Nat ~> Term .
  op both : Chain Term -> Term .
  eq chain(0, C:Chain) = C:Chain .
  eq chain(s N:Nat, C:Chain) = chain(N:Nat, link(C:Chain)) .
  eq climb(s N:Nat) = keep(chain(1000000, end), N:Nat) .
  eq keep(C:Chain, N:Nat) = both(C:Chain, getTerm(metaReduce(['TOWER], 'climb[upTerm(N:Nat)]))) .
  eq both(C:Chain, T:Term) = 'end.Chain .
endfm
red climb(100) .
red in NAT : 6 * 7 .
`, "--max-memory=128M")
	if !strings.Contains(stderr, "out of memory") || !strings.Contains(stdout, "NzNat: 42") {
		t.Errorf("got\n%.500s%.500s", stdout, stderr)
	}
}
