package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/closuregen/closuregen/internal/kernel"
	"github.com/closuregen/closuregen/internal/mine"
)

// limitFlags bound mining.
type limitFlags struct {
	MaxRules count `placeholder:"N" help:"Stop at more than N rules or keys (default ${max_rules}; fewer above 1024 attributes)."`
}

func (f *limitFlags) limit() mine.Limit { return mine.Limit{Items: int(min(f.MaxRules, 1<<30))} }

// A count is a positive whole number, written as 5000000, 5_000_000 or 5e6.
// It is 0 if its flag is absent.
type count int64

// UnmarshalText parses a count.
func (c *count) UnmarshalText(text []byte) error {
	n, err := strconv.ParseFloat(strings.ReplaceAll(string(text), "_", ""), 64)
	if err != nil || n < 1 || n > 1e18 || float64(int64(n)) != n {
		return fmt.Errorf("%q is not a positive whole number such as 5000000 or 5e6", text)
	}
	*c = count(n)
	return nil
}

// reduceFlag asks for the clarified and reduced system.
type reduceFlag struct {
	Reduce bool `help:"First drop the attributes that are constant, or equivalent to others."`
}

func (f reduceFlag) reduced(ctx context.Context, system *mine.System) (*mine.System, error) {
	if !f.Reduce {
		return system, nil
	}
	return system.Reduce(ctx)
}

// advise adds to an error the flag that gets past it.
func advise(err error) error {
	if e, ok := errors.AsType[*mine.LimitError](err); ok && e.Steps == 0 {
		return fmt.Errorf("%w; --max-rules raises the limit", err)
	}
	if e, ok := errors.AsType[*kernel.FitError](err); ok && e.Need > 0 {
		return fmt.Errorf("%w; try --budget %v", err, byteSize((e.Need+1023)/1024*1024))
	}
	return err
}
