package circuit

// A Target is a vector instruction set.
type Target struct {
	Name  string
	Arch  string // as GOARCH has it
	Off   string // the setting of GODEBUG that turns it off, if there is one
	Lanes int    // the bits of a register, and so the sets of a step
}

// AVX2 is the instruction set of most amd64 processors since 2013.
var AVX2 = &Target{Name: "avx2", Arch: "amd64", Off: "cpu.avx2=off", Lanes: VectorLanes}

// Targets lists all targets. Of those for one architecture, the quicker comes first.
var Targets = []*Target{AVX2}
