"""What is known about real liquids: pure densities, excess volumes of pairs, and phases."""
