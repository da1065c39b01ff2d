<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessContour" class="vtkMeshlessContour"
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

@summary_properties@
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

      <IntVectorProperty name="NumberOfLevels" command="SetNumberOfLevels" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>About so many levels at round values, in place of the list below. They are
        symmetric for a signed array, and logarithmic for one over many decades. 0 takes the
        list.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Isosurfaces" command="SetValue" set_number_command="SetNumberOfContours"
                            repeat_command="1" use_index="1" number_of_elements="0"
                            number_of_elements_per_command="1" animateable="1">
        <MeshlessLevelsDomain name="scalar_range">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="ContourBy" function="ArraySelection"/>
          </RequiredProperties>
        </MeshlessLevelsDomain>
        <Documentation>The iso-values. With none, the middle of the range is taken, or for terrain
        about ten round levels.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="NumberOfLevels"
                                   value="0"/>
        </Hints>
      </DoubleVectorProperty>

      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1">
        <ArrayListDomain name="array_list" input_domain_name="any_array">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>Other arrays of the input that the contour gets, to colour it by.</Documentation>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="4"/>
        </Hints>
      </StringVectorProperty>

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
        <Visibility replace_input="0"/>
        <MeshlessDisplay port="0" style="Contours"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
