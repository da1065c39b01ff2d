<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="MeshlessCurveFit" class="vtkMeshlessCurveFit"
                 label="Meshless Curve Fit">
      <Documentation short_help="A spline through unordered noisy points along a curve.">
      Fits a smooth curve to points in no order, along any open or closed curve that does not cross
      itself. The field data has the error and the choices. The curve has its StandardError, and the
      second output is its 95% band. After the paper Weighted Quasi Interpolant Spline
      Approximation.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
@samples_properties@
        <Documentation>The points.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Curve"/>
      <OutputPort index="1" name="Band"/>

@summary_properties@
      <IntVectorProperty name="FixEnds" command="SetFixEnds" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Makes the curve pass through its two ends.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="StartPoint" command="SetStartPoint" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>If this equals the end point, the outermost points are the ends.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="FixEnds"
                                   values="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="EndPoint" command="SetEndPoint" number_of_elements="3"
                            default_values="0 0 0">
        <Documentation>The other end.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="FixEnds"
                                   values="1"/>
        </Hints>
      </DoubleVectorProperty>

@spline_fit_properties@
      <Hints>
        <ShowInMenu category="Meshless"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
