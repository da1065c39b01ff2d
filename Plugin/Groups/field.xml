<!-- The properties of every filter that fits a field. -->
<IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Blended RBF"/>
    <Entry value="1" text="Local RBF"/>
    <Entry value="2" text="Local Least Squares"/>
    <Entry value="3" text="Global RBF"/>
    <Entry value="4" text="Moving Least Squares"/>
    <Entry value="5" text="Weighted Average"/>
    <Entry value="6" text="Spline Quasi Interpolant"/>
  </EnumerationDomain>
  <Documentation>Blended RBF passes through the samples, is smooth everywhere, and is the fastest.
  The two local methods solve a system at every output point, and jump slightly where the neighbors
  change (Patanè and Spagnuolo, Local Approximation of Scalar Functions on 3D Shapes and Volumetric
  Data). Global RBF solves one system, for up to 15,000 samples. Local Least Squares, Moving Least
  Squares, Weighted Average and the spline smooth noise, and the spline also resists outliers.
  Meshless Cross Validation compares them.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Smoothing" command="SetSmoothing" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Off"/>
    <Entry value="1" text="Automatic"/>
    <Entry value="2" text="Manual"/>
  </EnumerationDomain>
  <Documentation>Off passes through the samples. Automatic smooths as much as predicts them best,
  which may be not at all.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="0 1 3"/>
  </Hints>
</IntVectorProperty>

<DoubleVectorProperty name="SmoothingLength" command="SetSmoothingLength" number_of_elements="1"
                      default_values="1">
  <Documentation>In sample spacings. Waves shorter than about six times this are
  damped.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Smoothing"
                             values="2"/>
  </Hints>
</DoubleVectorProperty>

<IntVectorProperty name="Kernel" command="SetKernel" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Linear"/>
    <Entry value="2" text="Thin Plate"/>
    <Entry value="3" text="Cubic"/>
    <Entry value="4" text="Quintic"/>
    <Entry value="5" text="Gaussian"/>
    <Entry value="6" text="Multiquadric"/>
    <Entry value="7" text="Inverse Multiquadric"/>
    <Entry value="8" text="Wendland"/>
    <Entry value="9" text="Exponential"/>
    <Entry value="10" text="Matern"/>
  </EnumerationDomain>
  <Documentation>The radial function. Automatic takes, for each array, the one that best predicts
  samples left out. The field data of the output says which.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="0 1 2 3"/>
  </Hints>
</IntVectorProperty>

<DoubleVectorProperty name="ShapeParameter" command="SetShapeParameter" number_of_elements="1"
                      default_values="0"
                      panel_widget="meshless_automatic">
  <Documentation>The kernel's width in local sample spacings. 0 chooses it.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kernel"
                             values="5 6 7 8 9 10"/>
  </Hints>
</DoubleVectorProperty>

<IntVectorProperty name="PolynomialDegree" command="SetPolynomialDegree" number_of_elements="1"
                   default_values="-1" panel_visibility="advanced"
                   panel_widget="meshless_automatic">
  <IntRangeDomain name="range" min="-1"/>
  <Documentation>Polynomials up to this degree are reproduced exactly, except by a spline, whose
  own degree it is. -1 chooses it.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Neighbors" command="SetNeighbors" number_of_elements="1"
                   default_values="0" panel_visibility="advanced"
                   panel_widget="meshless_automatic">
  <IntRangeDomain name="range" min="0"/>
  <Documentation>The samples in each local system, up to 1000. 0 chooses it.</Documentation>
</IntVectorProperty>

<DoubleVectorProperty name="Radius" command="SetRadius" number_of_elements="1" default_values="0"
                      panel_visibility="advanced">
  <Documentation>Takes the samples within this distance, instead of a number of neighbors. For
  Gaussian or exponential weights it is their width. 0 is off.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="1 2 4 5 6"/>
  </Hints>
</DoubleVectorProperty>

@spline_properties@
<DoubleVectorProperty name="XKnots" label="X Knots" command="AddXKnot" clean_command="ClearXKnots"
                      repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                      panel_visibility="advanced">
  <Documentation>The spline's inner knots along x, ascending. With none they are even.</Documentation>
  <Hints>
    <ShowComponentLabels>
      <ComponentLabel component="0" label="X Knots"/>
    </ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</DoubleVectorProperty>

<DoubleVectorProperty name="YKnots" label="Y Knots" command="AddYKnot" clean_command="ClearYKnots"
                      repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                      panel_visibility="advanced">
  <Documentation>The spline's inner knots along y, ascending. With none they are even.</Documentation>
  <Hints>
    <ShowComponentLabels>
      <ComponentLabel component="0" label="Y Knots"/>
    </ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</DoubleVectorProperty>

<DoubleVectorProperty name="ZKnots" label="Z Knots" command="AddZKnot" clean_command="ClearZKnots"
                      repeat_command="1" number_of_elements_per_command="1" number_of_elements="0"
                      panel_visibility="advanced">
  <Documentation>The spline's inner knots along z, ascending. With none they are even.</Documentation>
  <Hints>
    <ShowComponentLabels>
      <ComponentLabel component="0" label="Z Knots"/>
    </ShowComponentLabels>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</DoubleVectorProperty>

<StringVectorProperty name="SampleWeights" command="SetSampleWeights" number_of_elements="1"
                      default_values="None" panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="any_array" none_string="None">
    <RequiredProperties>
      <Property name="@samples_input@" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>An array in proportion to 1 / the variance of each sample. A weight of 0 leaves it
  out. Where the field passes through the samples, that is all that it does.</Documentation>
  <Hints>
    <NoDefault/>
  </Hints>
</StringVectorProperty>

<DoubleVectorProperty name="AxisScales" command="SetAxisScales" number_of_elements="3"
                      default_values="1 1 1" panel_visibility="advanced">
  <Documentation>Coordinates are multiplied by these before distances are taken. Raise the scale of
  an axis along which the values change faster. Blended RBF measures a regular grid in its steps,
  and ignores these there.</Documentation>
</DoubleVectorProperty>

<DoubleVectorProperty name="AxisRotation" command="SetAxisRotation" number_of_elements="3"
                      default_values="0 0 0" panel_visibility="advanced">
  <Documentation>Turns the axes that are scaled, in degrees, as the Transform filter
  would.</Documentation>
</DoubleVectorProperty>

<IntVectorProperty name="UseCells" command="SetUseCells" number_of_elements="1"
                   default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Faces and solid cells, where there are any, are the domain: a point is valid inside
  them, and contours end at their border. With the default method and kernel and no smoothing, the
  field is built on them too, and never reaches across a wall. Off treats the points as
  bare.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="Anisotropy" command="SetAnisotropy" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Off"/>
  </EnumerationDomain>
  <Documentation>Automatic takes distances in a metric that suits each array, as for layers, mixed
  units or the nodes of a stretched grid, where that clearly predicts samples left out better. It
  needs the Automatic kernel, and axis scales that are given or estimated come first. The field data
  says which metric was used.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="0"/>
  </Hints>
</IntVectorProperty>

<IntVectorProperty name="EstimateAxisScales" command="SetEstimateAxisScales" number_of_elements="1"
                   default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Takes the scales that best predict samples left out, for layered data or mixed
  units, with any method and kernel. The field data says which.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="UseRegressionPlane" command="SetUseRegressionPlane" number_of_elements="1"
                   default_values="0" panel_visibility="advanced">
  <BooleanDomain name="bool"/>
  <Documentation>Fits over the plane that best fits the samples, as for a patch of a
  scan.</Documentation>
</IntVectorProperty>

<DoubleVectorProperty name="ValidDistance" command="SetValidDistance" number_of_elements="1"
                      default_values="0" panel_widget="meshless_automatic">
  <Documentation>A point is valid within this distance of a sample. With 0 it is valid near
  the samples and between their lines or wells. It changes no value.</Documentation>
</DoubleVectorProperty>

<PropertyGroup label="Field">
  <Property name="Method"/>
  <Property name="Smoothing"/>
  <Property name="SmoothingLength"/>
  <Property name="Kernel"/>
  <Property name="ShapeParameter"/>
  <Property name="PolynomialDegree"/>
  <Property name="Neighbors"/>
  <Property name="Radius"/>
  <Property name="WindowWeights"/>
  <Property name="NumberOfSplines"/>
  <Property name="XKnots"/>
  <Property name="YKnots"/>
  <Property name="ZKnots"/>
  <Property name="OutlierFilter"/>
  <Property name="NoiseLevel"/>
  <Property name="SampleWeights"/>
  <Property name="UseCells"/>
  <Property name="Anisotropy"/>
  <Property name="EstimateAxisScales"/>
  <Property name="AxisScales"/>
  <Property name="AxisRotation"/>
  <Property name="UseRegressionPlane"/>
  <Property name="ValidDistance"/>
</PropertyGroup>
