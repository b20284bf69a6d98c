DF-ISE text
# How a viewer shows one material and one quantity.

Info {
  version = 1.0
  type = property
}

Data {
  Material (Copper) {
    symbol = "Cu"
    color = orange
  }
  Function (DopingConcentration) {
    symbol = "N"
    unit = "cm^-3"
    style = dashed
    interpol = arsinh
  }
}
