<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessContour" class="vtkMeshlessContour"
                 label="Meshless Contour">
      <Documentation short_help="Iso-surfaces and iso-curves on a smooth field, also from bare points.">
      Fits a smooth field to an array, and gives its iso-surfaces in a volume, or its iso-curves on
      a plane, a mesh or a point-sampled surface. The input needs no cells. Vertices lie on the
      level, and ComponentId numbers the connected pieces. After Patanè and Falcidieno, Defining,
      Contouring, and Visualizing Scalar Functions on Point-Sampled Surfaces.
      @shares@ In those cases, and for curves, rank 0 gathers the input.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

      <InputProperty name="DestinationMesh" command="SetInputConnection" port_index="1"
                     null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>Optional: a surface to draw the contours on, as for a model.</Documentation>
        <Hints>
          <Optional/>
        </Hints>
      </InputProperty>

      <StringVectorProperty name="ContourBy" label="Contour By" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2" default_values=";;;0;"
                            default_values_delimiter=";" animateable="0">
        <MeshlessArrayDomain name="array_list" attribute_type="Scalars" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </MeshlessArrayDomain>
        <Documentation>The array to contour.</Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="Isosurfaces" command="SetValue" set_number_command="SetNumberOfContours"
                            repeat_command="1" use_index="1" number_of_elements="0"
                            number_of_elements_per_command="1" animateable="1">
        <MeshlessLevelsDomain name="scalar_range">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="ContourBy" function="ArraySelection"/>
          </RequiredProperties>
        </MeshlessLevelsDomain>
        <Documentation>The iso-values. With none, the middle of the range is taken.</Documentation>
      </DoubleVectorProperty>

@domain_properties@

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
        default_values="1e-4" panel_visibility="advanced">
        <Documentation>How far a polyline may be from its curve, as a share of the
        diagonal.</Documentation>
      </DoubleVectorProperty>

@field_properties@
@values_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
