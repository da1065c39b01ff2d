<!-- The properties of a spline quasi-interpolant. -->
<IntVectorProperty name="WindowWeights" command="SetWindowWeights" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Nearest"/>
    <Entry value="2" text="Characteristic"/>
    <Entry value="3" text="Gaussian"/>
    <Entry value="4" text="Exponential"/>
    <Entry value="5" text="Inverse Distance"/>
    <Entry value="6" text="Shepard"/>
  </EnumerationDomain>
  <Documentation>How the samples around a point are weighed. Automatic is Nearest for a spline and
  Gaussian for Weighted Average, which otherwise takes only Inverse Distance, or Shepard: the same
  without a taper, for that method alone.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="5 6"/>
  </Hints>
</IntVectorProperty>

<IntVectorProperty name="NumberOfSplines" command="SetNumberOfSplines" label="Number Of Splines"
                   number_of_elements="3" default_values="0 0 0"
                   panel_widget="meshless_automatic">
  <Documentation>Along each axis. 0 chooses it by the error at samples left out.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</IntVectorProperty>

<IntVectorProperty name="OutlierFilter" command="SetOutlierFilter" number_of_elements="1"
                   default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Off"/>
    <Entry value="2" text="On"/>
  </EnumerationDomain>
  <Documentation>Leaves out of each window the values far beyond its quartiles. Automatic does so if
  that predicts the samples better.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</IntVectorProperty>

<DoubleVectorProperty name="NoiseLevel" command="SetNoiseLevel" number_of_elements="1"
                      default_values="0" panel_visibility="advanced"
                      panel_widget="meshless_automatic">
  <Documentation>The samples' standard deviation, for the standard error. 0 estimates
  it.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
                             values="6"/>
  </Hints>
</DoubleVectorProperty>
