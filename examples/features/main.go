// Features shows a closure on an enum: what goes when a feature is switched off.
package main

import (
	"encoding/json"
	"fmt"
	"log"
)

//go:generate go tool gen --type Feature --enum --with dependents,remove,text --test

// A Feature is a part of an editor. Each rule says what one needs.
//
//closure:rule Sync -> Network, History
//closure:rule Sharing -> Sync
//closure:rule Updates -> Network
//closure:rule Undo -> History
type Feature int

// The features.
const (
	Network Feature = iota
	History
	Undo
	Sync
	Sharing
	Updates
	Spelling
)

func main() {
	// Settings hold names, so they outlive a change in the order of the constants.
	var settings struct{ On, Off FeatureSet }
	if err := json.Unmarshal([]byte(`{"On": "Sharing,Undo,Spelling", "Off": "Network"}`), &settings); err != nil {
		log.Fatal(err)
	}
	wanted := settings.On.Closure()
	fmt.Println("wanted:", wanted)
	fmt.Println("cannot run:", settings.Off.Dependents())
	fmt.Println("running:", wanted.Remove(settings.Off))
	fmt.Println("does Sharing need History?", Sharing.Implies(History))
}
