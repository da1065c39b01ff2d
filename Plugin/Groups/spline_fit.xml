<!-- The properties of the filters that fit a spline to the points themselves. -->
<!-- The spline's own properties show for this method. -->
<IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="6"
                   panel_visibility="never" is_internal="1"/>

<IntVectorProperty name="PolynomialDegree" command="SetPolynomialDegree" number_of_elements="1"
                   default_values="-1" panel_visibility="advanced"
                   panel_widget="meshless_automatic">
  <Documentation>The spline's degree, up to 15. -1 is 2.</Documentation>
</IntVectorProperty>

<IntVectorProperty name="Neighbors" command="SetNeighbors" number_of_elements="1"
                   default_values="0"
                   panel_widget="meshless_automatic">
  <Documentation>The samples in each window. 0 chooses it.</Documentation>
</IntVectorProperty>

@spline_properties@
