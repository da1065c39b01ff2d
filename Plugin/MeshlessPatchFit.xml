<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessPatchFit" class="vtkMeshlessPatchFit"
                 label="Meshless Patch Fit">
      <Documentation short_help="A spline surface through a noisy patch of a scan.">
      Fits a smooth surface to points, as their heights over the plane that fits them best. So the
      patch must not fold over. The surface has its StandardError, and the second output is the two
      sheets of its 95% band. After the paper Weighted Quasi Interpolant Spline Approximation.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The points.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Patch"/>
      <OutputPort index="1" name="Band"/>

@summary_properties@
@spline_fit_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
        <View port="1" type="None"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
