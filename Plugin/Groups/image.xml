<!-- The grid of a filter whose output is an image. -->
<IntVectorProperty name="SamplingDimensions" command="SetSamplingDimensions"
                   number_of_elements="3" default_values="0 0 0"
                   panel_widget="meshless_automatic">
  <Documentation>The nodes along each axis. 0 chooses cells that are finer than the samples, and
  near to cubes in the field's metric. An axis along which the bounds are flat gets one
  node.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="UseInputBounds" command="SetUseInputBounds" number_of_elements="1"
                   default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Covers the box of the samples, instead of the sampling bounds.</Documentation>
</IntVectorProperty>

<!-- ParaView replaces a value that equals the default by the input's bounds, even one that a
     script has set. So the default is one that nobody sets. -->
<DoubleVectorProperty name="SamplingBounds" command="SetSamplingBounds"
                      number_of_elements="6" default_values="1 -1 1 -1 1 -1">
  <BoundsDomain name="bounds">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </BoundsDomain>
  <Documentation>The least and the greatest x, y and z of the image.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                             property="UseInputBounds" value="0"/>
  </Hints>
</DoubleVectorProperty>
