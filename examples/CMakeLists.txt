unicycle_add_folders()
