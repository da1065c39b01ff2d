<ServerManagerConfiguration>
  <ProxyGroup name="internal_sources">
    <SourceProxy name="MeshlessSamplesReaderCore" class="vtkMeshlessSamplesReader">
@file_properties@

      <StringVectorProperty name="ColumnChoices" command="GetColumnChoices" information_only="1"
                            si_class="vtkSIDataArrayProperty"/>

      <StringVectorProperty name="XColumn" label="X Column" command="SetXColumn"
                            number_of_elements="1" default_values="Automatic">
        <StringListDomain name="list">
          <RequiredProperties>
            <Property name="ColumnChoices" function="ArrayList"/>
          </RequiredProperties>
        </StringListDomain>
        <Documentation>The column of x. With None it is 0.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="YColumn" label="Y Column" command="SetYColumn"
                            number_of_elements="1" default_values="Automatic">
        <StringListDomain name="list">
          <RequiredProperties>
            <Property name="ColumnChoices" function="ArrayList"/>
          </RequiredProperties>
        </StringListDomain>
        <Documentation>The column of y. With None it is 0.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="ZColumn" label="Z Column" command="SetZColumn"
                            number_of_elements="1" default_values="Automatic">
        <StringListDomain name="list">
          <RequiredProperties>
            <Property name="ColumnChoices" function="ArrayList"/>
          </RequiredProperties>
        </StringListDomain>
        <Documentation>The column of z. With None it is 0.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="ChosenColumns" label="Chosen Columns" command="GetChosenColumns"
                            number_of_elements="1" default_values="" information_only="1"
                            panel_visibility="default" panel_widget="meshless_summary">
        <SimpleStringInformationHelper/>
        <Documentation>The columns that are taken as the coordinates.</Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="TimeChoices" command="GetTimeChoices" information_only="1"
                            si_class="vtkSIDataArrayProperty"/>

      <StringVectorProperty name="TimeColumn" label="Time Column" command="SetTimeColumn"
                            number_of_elements="1" default_values="None">
        <StringListDomain name="list">
          <RequiredProperties>
            <Property name="TimeChoices" function="ArrayList"/>
          </RequiredProperties>
        </StringListDomain>
        <Documentation>A column of numbers or dates, whose distinct values become time steps. Dates
        count seconds since 1970.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="DateOrder" command="SetDateOrder" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Day First"/>
          <Entry value="2" text="Month First"/>
        </EnumerationDomain>
        <Documentation>Settles dates like 01/02/2024, which can be read in two ways.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MissingValues" command="AddMissingValue"
                            clean_command="ClearMissingValues" repeat_command="1"
                            number_of_elements="0" number_of_elements_per_command="1">
        <Documentation>Numbers that stand for a missing value, such as -999.</Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Missing Values"/>
          </ShowComponentLabels>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="Delimiter" command="SetDelimiter" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="44" text="Comma"/>
          <Entry value="59" text="Semicolon"/>
          <Entry value="9" text="Tab"/>
          <Entry value="32" text="Spaces"/>
          <Entry value="124" text="Bar"/>
        </EnumerationDomain>
        <Documentation>What stands between the cells of a row.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="DecimalSeparator" command="SetDecimalSeparator"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="46" text="Point"/>
          <Entry value="44" text="Comma"/>
        </EnumerationDomain>
        <Documentation>Settles numbers like 1,234, which can be read in two ways.</Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Encoding" command="SetEncoding" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>A code page such as windows-1251. Left empty, UTF-8 and UTF-16 are
        recognised, and other text is read as Windows-1252.</Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="SkipLines" command="SetSkipLines" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>Lines at the start of the file that are not looked at. Titles and comments
        do not need this.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="AllowShortRows" command="SetAllowShortRows" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Takes cells that a row lacks at its end as missing values, instead of as a
        sign of a damaged file.</Documentation>
      </IntVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <MeshlessSourceProxy name="MeshlessSamplesReader" class="vtkFileSeriesReader"
                         label="Meshless Samples Reader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Documentation short_help="Reads samples from a table or a point cloud in text.">
      Reads delimited text with or without a header, GSLIB and PQR files, as points with arrays.
      The delimiter, the decimal mark, the encoding and the coordinate columns are found from the
      content. Empty cells, NA and NaN are missing values.
      </Documentation>

      <SubProxy>
        <Proxy name="Reader" proxygroup="internal_sources" proxyname="MeshlessSamplesReaderCore"/>
        <ExposedProperties>
          <Property name="ColumnChoices"/>
          <Property name="XColumn"/>
          <Property name="YColumn"/>
          <Property name="ZColumn"/>
          <Property name="ChosenColumns"/>
          <Property name="TimeChoices"/>
          <Property name="TimeColumn"/>
          <Property name="DateOrder"/>
          <Property name="MissingValues"/>
          <Property name="Delimiter"/>
          <Property name="DecimalSeparator"/>
          <Property name="Encoding"/>
          <Property name="SkipLines"/>
          <Property name="AllowShortRows"/>
        </ExposedProperties>
      </SubProxy>

@series_properties@

      <Hints>
        <ReaderFactory extensions="xyz xyzn pwn pts dat pqr gslib asc vec XYZ XYZN PWN PTS DAT PQR GSLIB ASC VEC"
                       file_description="Meshless samples"/>
        <MeshlessDisplay port="0" style="Samples"/>
      </Hints>
    </MeshlessSourceProxy>

    <!-- ParaView offers a file to its readers in the order of their XML names, and its own readers
         take any file with these endings. This twin of the reader above comes before it. -->
    <MeshlessSourceProxy name="CSVMeshlessSamplesReader" label="Meshless Samples Reader (CSV)"
                         base_proxygroup="sources" base_proxyname="MeshlessSamplesReader"
                         class="vtkFileSeriesReader" si_class="vtkSIMetaReaderProxy"
                         file_name_method="SetFileName">
      <Hints>
        <ReaderFactory extensions="csv tsv txt raw CSV TSV TXT RAW" file_description="Meshless tables"/>
        <MeshlessDisplay port="0" style="Samples"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
