"""What every layer needs: errors, limits, exact numbers, deadlines and the compiler."""
