# The lcdvp program.
