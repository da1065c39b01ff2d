<!-- The properties of every filter that fits a field. -->
<IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Blended RBF"/>
    <Entry value="1" text="Local RBF"/>
    <Entry value="2" text="Local Least Squares"/>
  </EnumerationDomain>
  <Documentation>Blended RBF passes through the samples, is smooth everywhere, and is the fastest.
  The two local methods solve a system at every output point, and jump slightly where the neighbors
  change (Patanè and Spagnuolo, Local Approximation of Scalar Functions on 3D Shapes and Volumetric
  Data). Local Least Squares smooths noise instead of passing through the samples.</Documentation>
</IntVectorProperty>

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
  </EnumerationDomain>
  <Documentation>The radial function. Automatic takes, for each array, the one that best predicts
  samples left out. The field data of the output says which.</Documentation>
</IntVectorProperty>

<DoubleVectorProperty name="ShapeParameter" command="SetShapeParameter" number_of_elements="1"
                      default_values="0">
  <Documentation>The kernel's width in local sample spacings. 0 chooses it.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kernel"
                             values="5 6 7 8"/>
  </Hints>
</DoubleVectorProperty>

<IntVectorProperty name="PolynomialDegree" command="SetPolynomialDegree" number_of_elements="1"
                   default_values="-1" panel_visibility="advanced">
  <IntRangeDomain name="range" min="-1" max="6"/>
  <Documentation>Polynomials up to this degree are reproduced exactly. -1 chooses it.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Neighbors" command="SetNeighbors" number_of_elements="1"
                   default_values="0" panel_visibility="advanced">
  <IntRangeDomain name="range" min="0"/>
  <Documentation>The samples in each local system, up to 1000. 0 chooses it.</Documentation>
</IntVectorProperty>

<DoubleVectorProperty name="Radius" command="SetRadius" number_of_elements="1" default_values="0"
                      panel_visibility="advanced">
  <Documentation>Takes the samples within this distance, instead of a number of neighbors. 0 is
  off.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="1 2"/>
  </Hints>
</DoubleVectorProperty>

<DoubleVectorProperty name="AxisScales" command="SetAxisScales" number_of_elements="3"
                      default_values="1 1 1" panel_visibility="advanced">
  <Documentation>Coordinates are multiplied by these before distances are taken. Raise the scale of
  an axis along which the values change faster. Blended RBF measures a regular grid in its steps,
  and ignores these there.</Documentation>
</DoubleVectorProperty>

<DoubleVectorProperty name="ValidDistance" command="SetValidDistance" number_of_elements="1"
                      default_values="0" panel_visibility="advanced">
  <Documentation>A point is valid within this distance of a sample. 0 follows the local spacing.
  It changes no value.</Documentation>
</DoubleVectorProperty>

<PropertyGroup label="Field">
  <Property name="Method"/>
  <Property name="Kernel"/>
  <Property name="ShapeParameter"/>
  <Property name="PolynomialDegree"/>
  <Property name="Neighbors"/>
  <Property name="Radius"/>
  <Property name="AxisScales"/>
  <Property name="ValidDistance"/>
</PropertyGroup>
