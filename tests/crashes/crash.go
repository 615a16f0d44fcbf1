// Reads a line, says that it is saved, and then fails in the way that its argument names.
package main

import (
	"bufio"
	"fmt"
	"os"
)

func main() {
	bufio.NewReader(os.Stdin).ReadString('\n')
	fmt.Println("Saved")
	if os.Args[1] == "deadlock" {
		select {}
	}
	panic("planted")
}
