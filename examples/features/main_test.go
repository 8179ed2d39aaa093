package main

func Example() {
	main()
	// Output:
	// wanted: {Network, History, Undo, Sync, Sharing, Spelling}
	// cannot run: {Network, Sync, Sharing, Updates}
	// running: {History, Undo, Spelling}
	// does Sharing need History? true
}
