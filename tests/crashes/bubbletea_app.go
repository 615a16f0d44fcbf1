// Crashes at Enter. Bubble Tea prints the panic, and the program exits with 0.
package main

import tea "github.com/charmbracelet/bubbletea"

type model struct{}

func (model) Init() tea.Cmd { return nil }
func (model) View() string  { return "Ready" }

func (m model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if key, ok := msg.(tea.KeyMsg); ok && key.Type == tea.KeyEnter {
		panic("planted")
	}
	return m, nil
}

func main() { tea.NewProgram(model{}).Start() }
