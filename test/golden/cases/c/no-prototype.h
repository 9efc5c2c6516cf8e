int lib_old();
