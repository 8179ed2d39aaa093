package main

func Example() {
	main()
	// Output:
	// may it view albums? true
	// may it upload? false
	// it allows [photos:view albums:view albums:edit beta:maps]
	// it need only ask for [albums:edit beta:maps]
	// an owner is granted [photos:edit albums:edit] and may upload, since
	// [owner] -> [photos:edit albums:edit]
	// [photos:edit] -> [photos:view photos:upload]
}
