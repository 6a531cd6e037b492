# Draws the benchmark's table DATA as the PNG file OUTPUT.
set terminal pngcairo size 1500,750 font "sans,16" linewidth 2
set output OUTPUT
set title "Speed-up over stock GMP, through the preloaded library"
set xlabel "Operand, divisor or modulus, in 64-bit limbs"
set logscale x 2
set xrange [1:2**20]
set xtics nomirror ("1" 1, "4" 4, "16" 16, "64" 64, "256" 256, "1K" 2**10, "4K" 2**12, \
    "16K" 2**14, "64K" 2**16, "256K" 2**18, "1M" 2**20)
set yrange [0:*]
set ytics nomirror 2 format "%gx"
set ytics add ("1x" 1)
set border 3
set grid linecolor "#dddddd" dashtype solid linewidth 0.5
set key top left Left reverse

curve(name) = sprintf("< awk '$1 == \"%s\"' '%s'", name, DATA)
plot curve("mul") using 2:5 with lines linecolor "#0072b2" title "product", \
    curve("tdiv_qr") using 2:5 with lines linecolor "#d55e00" title "division, 2n by n", \
    curve("powm") using 2:5 with lines linecolor "#009e73" title "modular power", \
    curve("add") using 2:5 with lines linecolor "#cc79a7" title "sum", \
    1 with lines linecolor "#555555" dashtype 2 linewidth 0.7 title "stock GMP"
