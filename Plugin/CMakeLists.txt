set(gathers "Under MPI, rank 0 gathers the input and gets the whole output.")
string(CONCAT shares "Under MPI, each rank holds only the samples near its part of the output, "
  "unless the method is Global RBF or the spline, the axis scales are estimated, the uncertainty "
  "is wanted, or the input is a mesh, a model or on the globe.")

# Fills a proxy's XML with the shared properties, where it has @field_properties@ and the like.
set(xml_files)
function(add_proxy proxy samples_input)
  foreach(group IN ITEMS samples scalars scan domain spline spline_fit field values image derivatives
      resample laplacian file series summary arrays)
    file(READ Groups/${group}.xml text)
    string(CONFIGURE "${text}" ${group}_properties @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Groups/${group}.xml)
  endforeach()
  configure_file(${proxy}.xml ${proxy}.xml @ONLY)
  set(xml_files ${xml_files} ${CMAKE_CURRENT_BINARY_DIR}/${proxy}.xml PARENT_SCOPE)
endfunction()

add_proxy(MeshlessResampleWithDataset SourceDataArrays)
foreach(proxy IN ITEMS ResampleToImage Contour CriticalPoints CrossValidation FitField
    LevelSetCoverage AdaptiveApproximation Normals SurfaceReconstruction Eigenfunctions ShapeFunction
    SpectralExtension CurveFit PatchFit FieldDesign SamplesReader OFFReader LASReader GridReader)
  add_proxy(Meshless${proxy} Input)
endforeach()

# Without ParaView's Qt parts the panels fall back on its own widgets.
set(interfaces)
set(panel_sources)
if(PARAVIEW_USE_QT)
  foreach(kind IN ITEMS Automatic Summary)
    string(TOLOWER meshless_${kind} type)
    paraview_plugin_add_property_widget(KIND WIDGET TYPE ${type} CLASS_NAME pqMeshless${kind}Widget
      INTERFACES interface SOURCES sources)
    list(APPEND interfaces ${interface})
    list(APPEND panel_sources ${sources})
  endforeach()
  paraview_plugin_add_auto_start(CLASS_NAME pqMeshlessStarter INTERFACES interface SOURCES sources)
  list(APPEND interfaces ${interface})
  list(APPEND panel_sources ${sources})
  foreach(class IN ITEMS AutomaticEdit AutomaticWidget Starter SummaryWidget)
    list(APPEND panel_sources Panels/pqMeshless${class}.cxx Panels/pqMeshless${class}.h)
  endforeach()
  include_directories(Panels)
endif()

include(help.cmake)
paraview_add_plugin(Meshless
  UI_INTERFACES ${interfaces}
  SOURCES ${panel_sources}
  VERSION ${MESHLESS_VERSION}
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES ${MESHLESS_MODULES} Meshless::ParaView
  SERVER_MANAGER_XML ${xml_files} MeshlessModelReader.xml MeshlessModelWriter.xml
    MeshlessRepresentations.xml)
