# Include this before finding VTK or ParaView. Debian 13 gives their Python modules names with the interpreter's
# tag, while their CMake packages name the files without it, and fail when they check that these exist. Nothing links
# a Python module, so this takes them out of that check.
include_guard(GLOBAL)
function(meshless_skip_python_modules variable access targets)
  list(FILTER targets INCLUDE REGEX "^(VTK|ParaView)::vtk.*Python$")
  foreach(target IN LISTS targets)
    unset(_cmake_import_check_files_for_${target} PARENT_SCOPE)
  endforeach()
endfunction()
variable_watch(_cmake_import_check_targets meshless_skip_python_modules)
