//go:build amd64 || arm64

package hugepages

import (
	"os"
	"regexp"
	"testing"
)

func TestTheHeapIsAdvised(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the kernel has no huge pages")
	}
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	if !regexp.MustCompile(`VmFlags:.* hg`).Match(maps) {
		t.Error("no mapping is advised: the runtime no longer places a large stack behind the heap")
	}
}
