# Plots one of lcdvp's VCD files with two real variables, and their difference, as SVG.
BEGIN { width = 640; left = 150; scale = 10; count = 0 }
$1 == "$var" { trace[$4] = ++traces; name[traces] = $5 }
/^#/ { time[++count] = substr($1, 2); volts[count, 1] = volts[count - 1, 1]; volts[count, 2] = volts[count - 1, 2] }
/^r/ { volts[count, trace[$2]] = substr($1, 2) }

function x(step) { return left + width * (time[step] - time[1]) / (time[count] - time[1]) }

function plot(which, zero, colour,    step, level, path, highest, lowest) {
  for (step = 1; step < count; ++step) {
    level = which == 3 ? volts[step, 1] - volts[step, 2] : volts[step, which] + 0
    path = path sprintf(step == 1 ? "M" left " %.1fH%.1f" : "V%.1fH%.1f", zero - scale * level, x(step + 1))
    if (level > highest) highest = level
    if (level < lowest) lowest = level
  }
  printf "<path d='M%d %dh%d' stroke='#bbb'/><path d='%s' stroke='%s' fill='none' stroke-width='2'/>\n", left, zero, width, path, colour
  printf "<text x='8' y='%d' fill='%s'>%s</text>\n", zero - scale * (highest + lowest) / 2 + 4, colour, name[which]
  printf "<g text-anchor='end' font-size='11'><text x='%d' y='%d'>%.1f V</text><text x='%d' y='%d'>%.1f V</text></g>\n", left - 6, zero - scale * highest + 4, highest, left - 6, zero - scale * lowest + 4, lowest
}

END {
  name[3] = name[1] " − " name[2]
  printf "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='290' font-family='sans-serif' font-size='13'>\n", left + width + 16
  print "<rect width='100%' height='100%' fill='white'/>"
  plot(1, 60, "#1f5fa8"); plot(2, 130, "#b45f06"); plot(3, 210, "#222")
  printf "<text x='%d' y='280' text-anchor='end'>%g ms</text></svg>\n", left + width, (time[count] - time[1]) / 1e6
}
