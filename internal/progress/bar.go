package progress

import "github.com/closuregen/closuregen/internal/progress/bar"

// Bar is [bar.Bar].
type Bar = bar.Bar

// NewBar is [bar.New].
var NewBar = bar.New
