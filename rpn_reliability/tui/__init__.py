"""The calculator on screen: prompt_toolkit takes the input, and rich draws."""
