set(gathers "Under MPI, rank 0 gathers the input and gets the whole output.")
string(CONCAT shares "Under MPI, each rank holds only the samples near its part of the output, "
  "unless the method is Global RBF or the spline, the axis scales are estimated, the uncertainty "
  "is wanted, or the input is a mesh, a model or on the globe.")

# Fills a proxy's XML with the shared properties, where it has @field_properties@ and the like.
set(xml_files)
function(add_proxy proxy samples_input )
  foreach(group IN ITEMS samples scalars scan domain spline spline_fit field values image derivatives
      resample laplacian file series)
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

paraview_add_plugin(Meshless
  VERSION ${MESHLESS_VERSION}
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES ${MESHLESS_MODULES} Meshless::ParaView
  
  SERVER_MANAGER_XML ${xml_files} MeshlessModelReader.xml MeshlessModelWriter.xml
    MeshlessSpheres.xml)

# ParaView's rules would keep the help pages of an earlier build.
if(TARGET Meshless_qch)
  foreach(file IN ITEMS Meshless_doc.xslt Meshless.qch)
    add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/paraview_help/${file} APPEND DEPENDS ${xml_files})
  endforeach()
endif()
