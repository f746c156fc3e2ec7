unicycle_add_app(conformance unicycle::conformance)
if(UNICYCLE_STM32F4)
  set_target_properties(conformance PROPERTIES UNICYCLE_STACK_BYTES 8192)
endif()
