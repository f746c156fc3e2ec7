target_sources(unicycle_posix PRIVATE ${CMAKE_CURRENT_LIST_DIR}/mujoco/absent.c)
