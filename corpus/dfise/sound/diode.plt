DF-ISE text
# The forward sweep of the diode; the first step has no conductance.

Info {
  version = 1.0
  type = xyplot
  datasets = [ "time" "anode OuterVoltage" "anode TotalCurrent" "a(anode,anode)" ]
  functions = [ Time OuterVoltage TotalCurrent Conductance ]
}

Data {
  0.00
  0.000E+00 0.000E+00 u
  0.25
  1.500E-01 3.265E-15 1.265E-13
  0.50
  3.000E-01 1.073E-12 4.141E-11
  0.75
  4.500E-01 3.513E-10 1.356E-08
  1.00
  6.000E-01 1.150E-07 4.442E-06
}
