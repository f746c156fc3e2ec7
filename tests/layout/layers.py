"""Which part of the tree may use which. A part is a folder, and may always use itself."""

# The controller's interface and the HAL's are parts of their own, made of headers alone.
LIBRARY = {
    "math": "",
    "attitude": "math",
    "qlearn": "math",
    "config": "math attitude",
    "models": "math config",
    "sensing": "math attitude config",
    "control": "math config",
    "learning": "math qlearn config control",
    "controller_interface": "math config",
    "controller": "math attitude qlearn config sensing control learning controller_interface",
    "hal_interface": "math config",
    "storage": "config controller_interface hal_interface",
    "console": "math config storage controller_interface hal_interface",
    "loop": "console storage controller_interface hal_interface",
}
LIBRARY["umbrella"] = " ".join(LIBRARY)

# The part to which each header of include/unicycle belongs.
PUBLIC_HEADERS = {
    "math": "linear.h lqr.h status.h",
    "attitude": "euler.h fusion.h tilt.h",
    "qlearn": "qlearn.h rls.h",
    "config": "config.h imu.h io.h settings.h state.h",
    "models": "cart_pole.h inertia.h model.h",
    "controller_interface": "controller.h estimator.h",
    "hal_interface": "hal.h port.h",
    "storage": "storage.h",
    "loop": "loop.h",
    "umbrella": "unicycle.h",
}
PRIVATE_INTERFACES = {"src/controller/controller_internal.h": "controller_interface"}

# What the released headers impose.
EXCEPTIONS = {
    ("include/unicycle/config.h", "include/unicycle/qlearn.h"),  # a config names its critic
    ("src/math/version.c", "include/unicycle/unicycle.h"),  # the version is declared there
}

# Each of these may use the public headers too. Every other folder of hal/ is a port.
AROUND_THE_LIBRARY = {
    "sim": "",
    "hal/drivers": "",
    "hal/conformance": "",
    "port": "sim hal/drivers",
    "tools": "sim hal/drivers hal/conformance port",
    "examples": "sim hal/drivers hal/conformance port",
}

MOST_FILES_IN_A_LIBRARY_FOLDER = 25

# Here no file may reach itself through includes and calls.
FOLDERS_WITHOUT_FILE_CYCLES = ["sim/world/", "tools/board/chip/"]
