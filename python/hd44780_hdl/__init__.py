"""FuseSoC's generator for the hd44780-hdl command. This folder is a FuseSoC library."""
