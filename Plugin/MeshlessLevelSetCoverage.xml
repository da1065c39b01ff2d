<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessLevelSetCoverage" class="vtkMeshlessLevelSetCoverage"
                 label="Meshless Level Set Coverage">
      <Documentation short_help="How evenly the level sets are spread.">
      The first table has the share of the area or the volume that levels cross, as the range is cut
      into 2, 4, 8, ... parts, up to the optimal number. The second has the distance between
      neighbouring level sets: its peaks mark flat regions and noise. After Patanè, Mesh-based and
      Meshless Design and Approximation of Scalar Functions.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>A surface or a volume, with or without cells.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Coverage"/>
      <OutputPort index="1" name="Distortion"/>

@summary_properties@
@scalars_properties@
      <IntVectorProperty name="NumberOfParts" command="SetNumberOfParts" label="Number Of Parts"
                         number_of_elements="1" default_values="0"
                         panel_widget="meshless_automatic">
        <Documentation>Of the range, for the distortion. 0 takes the optimal number, or fewer where that
        would be slow.</Documentation>
      </IntVectorProperty>

@domain_properties@
@field_properties@
@values_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
        <Visibility replace_input="0"/>
        <View port="0" type="XYChartView"/>
        <View port="1" type="XYChartView"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
