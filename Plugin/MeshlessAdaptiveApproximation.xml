<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessAdaptiveApproximation" class="vtkMeshlessAdaptiveApproximation"
                 label="Meshless Adaptive Approximation">
      <Documentation short_help="A compact, smooth version of an array that keeps its features.">
      Replaces the array by a sum of few kernels, which keeps its persistent critical points and
      loses its ripples. The second output is that as a model, to save or to resample. The field
      data has the error, the size, and the critical points before and after. After Patanè,
      Mesh-based and Meshless Design and Approximation of Scalar Functions.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>A surface or a volume, with or without cells.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Approximation"/>
      <OutputPort index="1" name="Model"/>

@summary_properties@
@scalars_properties@
      <DoubleVectorProperty name="PersistenceThreshold" command="SetPersistenceThreshold"
                            number_of_elements="1" default_values="-1"
                            panel_widget="meshless_automatic">
        <Documentation>Critical points above this share of the range are kept. -1 chooses
        it.</Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="0"
                            panel_widget="meshless_automatic">
        <Documentation>The largest error, as a share of the range. 0 is 0.001, or the noise if that is
        more.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="MaximumNumberOfCenters" command="SetMaximumNumberOfCenters"
                         label="Maximum Number Of Centers" number_of_elements="1" default_values="2000"
                         panel_visibility="advanced">
        <Documentation>10 to 10,000. The time grows with the cube.</Documentation>
      </IntVectorProperty>

@domain_properties@
@field_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
        <View port="1" type="None"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
